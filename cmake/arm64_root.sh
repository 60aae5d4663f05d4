#!/usr/bin/env bash
# Usage: arm64_root.sh FOLDER PACKAGE... Unpacks these arm64 packages there, with all that they
# depend on. It runs none of their scripts, and installs nothing on this machine.
set -euo pipefail
mkdir -p "${1:?name a folder}/DEBIAN"
root=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir -p "$work"/{lists,archives}/partial
touch "$work/status"
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
  -o "APT::Sandbox::User=$(id -un)" -o "Dir::State=$work" -o "Dir::State::status=$work/status"
  -o "Dir::Cache=$work" -o APT::Update::Post-Invoke=)
"${apt[@]}" update
"${apt[@]}" install -y --download-only --no-install-recommends "${@:2}" >/dev/null

for package in "$work"/archives/*.deb "${@:2}"; do
  [[ $package == *.deb ]] || continue
  dpkg-deb --extract "$package" "$root"
  # From these, dpkg-shlibdeps learns which package a library belongs to.
  for list in shlibs symbols; do
    dpkg-deb --info "$package" $list >>"$root/DEBIAN/$list" 2>/dev/null || true
  done
done

# An absolute link would lead out of the folder.
find "$root" -type l -lname '/*' -print0 | while IFS= read -r -d '' link; do
  ln -sfnr "$root$(readlink "$link")" "$link"
done
