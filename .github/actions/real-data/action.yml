name: Set up the course with OR-Library's files
description: >
  Tests never download, and skip lessons 08 and 10 without these files. They are fetched once,
  and then come from GitHub's cache. Sets CCPSO_DATA for later steps.

outputs:
  complete:
    description: '"true" if every file is here'
    value: ${{ steps.fetch.outputs.complete }}

runs:
  using: composite
  steps:
    - id: cache
      uses: actions/cache/restore@v5
      with:
        path: orlib
        key: orlib-${{ hashFiles('ccpso_lite/data/orlib.py') }}
        restore-keys: orlib-
        enableCrossOsArchive: true
    - id: fetch
      shell: bash
      env:
        CCPSO_CACHE: orlib
      run: |
        python run.py setup
        course=.venv/bin/python
        if [[ $RUNNER_OS == Windows ]]; then course=.venv/Scripts/python.exe; fi
        echo "CCPSO_DATA=$GITHUB_WORKSPACE/orlib" >> "$GITHUB_ENV"
        missing=$("$course" -c "from ccpso_lite.data.orlib import fetch_all; print(*fetch_all(), end='')")
        if [[ -z $missing ]]; then
          echo "complete=true" >> "$GITHUB_OUTPUT"
        else
          echo "::warning::OR-Library did not give $missing, so whatever needs them is left out."
        fi
    - if: steps.fetch.outputs.complete == 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: orlib
        key: ${{ steps.cache.outputs.cache-primary-key }}
        enableCrossOsArchive: true
