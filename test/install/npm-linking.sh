#!/bin/sh
# Stands in for npm. Unpacking every dependency takes half a minute, so `ci` links the ones at DEPENDENCIES instead, and then
# does as npm does: it runs `prepare`, and reports on standard output. Any other command goes to the real npm.
set -e
[ "$1" = ci ] || exec "$REAL_NPM" "$@"
rm -rf node_modules
mkdir node_modules
# Not the hidden caches, which tools write in place.
set -- "$DEPENDENCIES"/* "$DEPENDENCIES/.bin" node_modules
cp -al "$@" 2>/dev/null || cp -a --remove-destination "$@"
"$REAL_NPM" run prepare
echo "added all packages"
