#!/bin/sh
# usage: install-conf.sh FOLDER FILE...
# For `meson install`, whose own rules would overwrite a conf that its user has edited.
set -eu

folder=${DESTDIR-}$1
shift
umask 022
mkdir -p "$folder"
for file; do
	target=$folder/${file##*/}
	if [ -e "$target" ] || [ -L "$target" ]; then
		echo "Keeping $target"
	else
		echo "Installing $file to $folder"
		install -m 644 "$file" "$target"
	fi
done
