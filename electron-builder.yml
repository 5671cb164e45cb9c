appId: app.plumbline.desktop
copyright: Copyright © 2026 The Plumbline authors

directories:
  output: out/installers
  buildResources: out/icons
artifactName: plumbline-${version}-${os}-${arch}.${ext}
publish: null

files:
  - LICENSE
  - bin
  - out/{main,preload,renderer,node}/**
  - out/NOTICES.txt
  - '!node_modules/better-sqlite3-node20'
  - '!node_modules/better-sqlite3/{build,deps,src}'
  - '!node_modules/**/*.map'

# Workers, their threads, the WebAssembly and SQLite then load from plain files, just as they do in the tests.
asar: false
# better-sqlite3 13 brings Node-API binaries for every platform.
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false

fileAssociations:
  - ext: plumbline
    name: Plumbline project
    description: Plumbline project
    mimeType: application/x-plumbline
    rank: Owner

win:
  target: nsis
  icon: out/icons/256x256.png
  extraFiles:
    - from: packaging/windows/plumbline.cmd
      to: bin/plumbline.cmd
nsis:
  oneClick: false
  # electron-builder registers the file association only for all users.
  perMachine: true
  allowToChangeInstallationDirectory: true

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  icon: out/icons/mac.png
  extraResources:
    - from: packaging/mac/plumbline
      to: bin/plumbline
  extendInfo:
    NSDocumentsFolderUsageDescription: Plumbline keeps new projects there.
  category: public.app-category.productivity
  # Apple silicon runs nothing unsigned. To sign with a certificate, pass -c.mac.identity=NAME.
  identity: '-'

# scripts/linux-packages.mjs packs this folder.
linux:
  target: dir
  executableName: plumbline-desktop
  extraFiles:
    - from: packaging/linux/plumbline
      to: plumbline
