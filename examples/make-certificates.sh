#!/bin/sh
# Makes an authority, and one certificate that all machines of a cluster can share. Usage: make-certificates.sh FOLDER
set -eu
umask 077
mkdir -p "$1"
cd "$1"
# The authority's key is not kept, so nobody can sign another certificate. Those that last another day stay.
if [ -f node.pem ] && openssl x509 -in node.pem -noout -checkend 86400 >/dev/null; then exit 0; fi
curve="-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
openssl req -x509 $curve -days 366 -subj /CN=gridtwin-ca -keyout ca.key -out ca.pem
openssl req $curve -subj /CN=gridtwin -keyout node.key | openssl x509 -req -CA ca.pem -CAkey ca.key -set_serial 1 -days 365 -out node.pem
rm ca.key
