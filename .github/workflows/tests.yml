name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v6
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: "3.11"
      - run: uv sync --extra dev
      - run: uv run ruff check .
      - run: uv run ruff format --check .
      - run: uv run mypy
      - run: uv run mypy --platform win32
      - run: uv run lint-imports

  test:
    name: ${{ matrix.os }}, Python ${{ matrix.python }}, ${{ matrix.versions }} versions
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.15"]
        versions: [highest]
        include:
          # The lowest version of each library that pyproject.toml allows.
          - { os: ubuntu-latest, python: "3.11", versions: lowest-direct }
    env:
      UV_RESOLUTION: ${{ matrix.versions }}
    steps:
      - uses: actions/checkout@v6
      - uses: astral-sh/setup-uv@v7
        with:
          python-version: ${{ matrix.python }}
      - name: Install the programs that check the journal export and the QR codes
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y hledger zbar-tools
      - run: uv run --extra dev pytest -q -rfEs -n auto
