name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  test:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.14"]
        include:
          # The pinned versions have no wheels here, so start.py falls back to the ranges.
          - os: macos-15-intel
            python: "3.13"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - name: Install nginx
        if: runner.os == 'Linux'
        run: sudo apt-get update -qq && sudo apt-get install -y -qq nginx-light
      # The browser tests use the Chrome that each of these machines comes with.
      - run: python start.py test
      - run: python start.py test -m long tests/browser

  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python start.py check
      - run: python start.py docs
      - run: .venv/bin/python -m tools.check_platforms
      - run: .ci/lowest
      - run: python start.py test -m other_browsers -k firefox tests/test_other_browsers.py
