"""The package's version, which the gridtwin program must share."""
VERSION = "0.5.0"
