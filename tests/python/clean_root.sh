#!/usr/bin/env bash
# Usage: clean_root.sh WHEEL, as root. Tries it in a new Debian that has only Python.
set -euo pipefail
wheel=$(realpath "${1:?name a wheel}")
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT

command -v debootstrap >/dev/null || apt-get install -y -qq debootstrap
# shellcheck disable=SC2016 # These are apt's variables.
read -r release mirror < <(apt-get indextargets --format '$(RELEASE) $(REPO_URI)' 'Label: Debian')
debootstrap --variant=minbase --include=python3-venv "$release" "$root" "$mirror" >/dev/null
python3 -m pip download -q --dest "$root/wheels" "${wheel}[server]"
cp /usr/share/pocketsphinx/test/data/goforward.raw "$root/go.raw"

# The program finds its own folder through /proc.
unshare --mount --pid --fork --mount-proc="$root/proc" chroot "$root" /usr/bin/env -i HOME=/root \
  PATH=/venv/bin:/usr/bin /bin/bash -euxo pipefail <<'END'
if command -v cc || dpkg-query -W '*sphinx*'; then exit 1; fi
python3 -m venv /venv
pip install -q --no-index --find-links /wheels 'lexivox[server]'
said='go forward ten meters'
[[ $(lexivox transcribe go.raw) == "$said" ]]
[[ $(python -c 'import lexivox; print(lexivox.transcribe("go.raw")[0].text)') == "$said" ]]
echo "$said" | lexivox align go.raw --text - --format ctm | grep -q meters
(lexivox transcribe go.raw --tags --format jsonl 2>&1 || true) | grep 'install the package'
(timeout 5 lexivox-serve --vosk 0 2>&1 || true) | grep 'Vosk on'
END
echo "The wheel works."
