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
  window:
    name: Window tests in Electron
    runs-on: ubuntu-24.04
    timeout-minutes: 45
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
      - run: xvfb-run --auto-servernum --server-args='-screen 0 1600x1000x24' npx playwright test --project electron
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
      - run: node scripts/installers.mjs "-c.extraMetadata.homepage=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
        shell: bash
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
