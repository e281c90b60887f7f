# This workflow has been linted, but has not been run. The tests have been run only on Linux.
name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            browser: /usr/bin/google-chrome
            options: --full
          - os: windows-latest
            browser: C:\Program Files\Google\Chrome\Application\chrome.exe
          - os: macos-latest
            browser: /Applications/Google Chrome.app/Contents/MacOS/Google Chrome
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-dotnet@v5
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install jupyterlab jupyter_kernel_test nbclient
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y mpich openmpi-bin
      - run: .ci/run ${{ matrix.options }}
        shell: bash
        env:
          QUEUELAB_CHROMIUM: ${{ matrix.browser }}
          QUEUELAB_PYTHON: python
