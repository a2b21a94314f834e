# Finds a lesson that a new release of a library breaks, before a student does, and a floor in
# pyproject.toml that is too low. It also runs the lessons that learners have from earlier releases.
name: Newest and oldest libraries

on:
  schedule:
    - cron: "23 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  newest:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.15"
      - uses: ./.github/actions/real-data
      - uses: ./.github/actions/pyodide
      - run: bash .ci/run --newest

  released:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - uses: ./.github/actions/real-data
      - run: python run.py setup
      - run: .venv/bin/python tools/run_released_lessons.py

  oldest:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: ./.github/actions/real-data
      - run: bash .ci/floors
