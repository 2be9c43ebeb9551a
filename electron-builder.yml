appId: org.keygrove.app
productName: Keygrove
copyright: Copyright © Keygrove maintainers
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
icon: renderer/public/icon.png
# The app never uses the network, so it has no update feed.
publish: null

files:
  - out/**
  - LICENSE
  # The Node that the command restarts itself on. Electron has its own.
  - '!node_modules/node-*/**'
  - '!node_modules/better-sqlite3/{build,deps,src,node_modules}/**'
  - '!node_modules/better-sqlite3/prebuilds/linuxmusl-*'
asarUnpack:
  - '**/*.node'
# better-sqlite3 ships Node-API binaries, which Electron loads as they are.
npmRebuild: false
electronLanguages: [en, en-US, en-GB]

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  onlyLoadAppFromAsar: true
  enableEmbeddedAsarIntegrityValidation: true
  # Flipping a fuse breaks the signature that Apple silicon needs even of an unsigned app.
  resetAdHocDarwinSignature: true

fileAssociations:
  - ext: kgbundle
    name: Keygrove bundle
    description: Keygrove bundle
    mimeType: application/x-keygrove-bundle
    role: Viewer
  - ext: kgreply
    name: Keygrove reply
    description: Keygrove reply
    mimeType: application/x-keygrove-reply
    role: Viewer

linux:
  target: [AppImage, deb]
  executableName: keygrove-desktop
  category: Utility;Security
  maintainer: Keygrove maintainers
  synopsis: Encrypted files that each person opens by label
appImage:
  # The default would switch Chromium's sandbox off in the desktop entry.
  executableArgs: []
# A .deb must name a home page, and the project has none on the web.
extraMetadata:
  homepage: file:///opt/Keygrove
  desktopName: keygrove-desktop.desktop

win:
  target: [nsis, portable]
nsis:
  artifactName: ${productName}-${version}-setup.${ext}
  oneClick: false
  # The file association needs it.
  perMachine: true
portable:
  artifactName: ${productName}-${version}-portable.${ext}

mac:
  target:
    - target: dmg
      arch: [arm64, x64]
  category: public.app-category.productivity
