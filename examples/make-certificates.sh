#!/bin/sh
# Makes a certificate authority, and one certificate that all machines of a cluster can share.
# Usage: make-certificates.sh FOLDER
set -eu
umask 077
mkdir -p "$1"
cd "$1"

# A certificate that is valid for at least another day is kept.
one_day_s=86400
if [ -f node.pem ] && openssl x509 -in node.pem -noout -checkend "$one_day_s" >/dev/null; then
  exit 0
fi

# LibreSSL, which macOS has, would otherwise write out the curve's parameters, and .NET refuses such a key.
request_with_new_key() {
  openssl req -newkey ec -pkeyopt ec_paramgen_curve:P-256 -pkeyopt ec_param_enc:named_curve -nodes "$@"
}

request_with_new_key -x509 -days 366 -subj /CN=gridtwin-ca -keyout ca.key -out ca.pem
request_with_new_key -subj /CN=gridtwin -keyout node.key |
  openssl x509 -req -CA ca.pem -CAkey ca.key -set_serial 1 -days 365 -out node.pem

# Without the authority's key, nobody can sign another certificate.
rm ca.key
