#!/bin/sh
# Installs a missing package through the system's package manager, or prints the line that would.
# It never asks for a password, and never fails: whatever needs the package says what is missing.
# FANFOLD_NO_INSTALL=1 makes it print the line only. Usage: need.sh COMMAND [PACKAGE]
command -v "$1" >/dev/null 2>&1 && exit 0
package=${2:-$1}

has() { command -v "$1" >/dev/null 2>&1; }
named() { if [ "$package" = gfortran ]; then echo "$1"; else echo "$package"; fi; }

sudo="sudo "
[ "$(id -u)" = 0 ] && sudo=
refresh=true
if has apt-get; then line="apt-get install -y $package" refresh="apt-get update"
elif has dnf; then line="dnf install -y $(named gcc-gfortran)"
elif has zypper; then line="zypper --non-interactive install $(named gcc-fortran)"
elif has pacman; then line="pacman -S --noconfirm $(named gcc-fortran)"
elif has apk; then line="apk add $package"
elif has brew; then line="brew install $(named gcc)" sudo=
else
    echo "$package is missing. Install it with your system's package manager." >&2
    exit 0
fi

if [ -z "$FANFOLD_NO_INSTALL" ] && { [ -z "$sudo" ] || sudo -n true 2>/dev/null; }; then
    echo "Installing $package: $sudo$line" >&2
    $sudo $refresh >/dev/null 2>&1
    output=$($sudo env DEBIAN_FRONTEND=noninteractive $line 2>&1 </dev/null) && exit 0
    echo "$output" >&2
fi
echo "$package is missing. To install it, run: $sudo$line" >&2
