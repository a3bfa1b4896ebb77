#!/bin/sh
# The `blade` command for a login: it works on the service's data, and shares what it writes.
export BLADE_DATA_DIR="${BLADE_DATA_DIR:-/var/lib/blade}"
umask 007
exec /opt/blade/bin/blade "$@"
