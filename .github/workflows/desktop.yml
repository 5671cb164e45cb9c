name: Desktop

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: desktop-${{ github.ref }}
  cancel-in-progress: true

jobs:
  tests:
    name: The whole suite, and every window test in Electron
    runs-on: ubuntu-24.04
    timeout-minutes: 75
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Fetch Electron, without which the tests would skip
        run: |
          npx install-electron
          test -f node_modules/electron/path.txt
      - name: Allow the user namespaces that Chromium's sandbox needs
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm test
      - run: npm run test:electron
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: test-results
          path: test-results

  installers:
    name: Installers on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-24.04
            app: linux-unpacked/resources/app
          - os: windows-2025
            app: win-unpacked/resources/app
          - os: macos-15
            app: mac-arm64/Plumbline.app/Contents/Resources/app
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - run: node scripts/installers.mjs
      - run: node scripts/try-installed.mjs out/installers/${{ matrix.app }}
      - uses: actions/upload-artifact@v4
        with:
          name: plumbline-${{ matrix.os }}
          if-no-files-found: error
          path: |
            out/installers/*.deb
            out/installers/*.tar.gz
            out/installers/*.dmg
            out/installers/*.exe
