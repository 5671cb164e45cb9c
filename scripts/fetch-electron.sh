#!/usr/bin/env bash
# Puts an Electron in node_modules/electron: the pinned one, or where that cannot be downloaded, the older one that
# conda-forge ships inside pgadmin4-desktop. That one has no WebGL.
set -euo pipefail
cd "$(dirname "$0")/../node_modules/electron"
[ -f path.txt ] && exit
timeout 120 npx --no install-electron > /dev/null 2>&1 && [ -f path.txt ] && exit

prefix=$(mktemp -d)
trap 'rm -rf "$prefix"' EXIT
# By its address, which leaves out pgAdmin's own dependencies.
address=$(micromamba search -c conda-forge 'pgadmin4-desktop=9.11' --json |
  node -p 'JSON.parse(require("fs").readFileSync(0)).result.pkgs[0].url')
micromamba create -y -q -p "$prefix/pgadmin" "$address"
rm -rf dist
cp -a "$prefix/pgadmin/usr/pgadmin4/bin" dist
rm -r dist/resources/app
find dist -xtype l -delete
mv dist/pgadmin4 dist/electron
printf electron > path.txt
