name: Fetch Pyodide
description: >
  Sets CCPSO_PYODIDE. A site built with it needs no other host and starts sooner, and the tests
  can run the lessons in JupyterLite.

runs:
  using: composite
  steps:
    - shell: bash
      run: |
        version=$(sed -nE 's/^PYODIDE = "([^"]+)".*/\1/p' tools/website/runtime.py)
        curl --fail --location --retry 3 --silent --show-error \
          "https://github.com/pyodide/pyodide/releases/download/$version/pyodide-$version.tar.bz2" |
          tar -xj -C "$RUNNER_TEMP"
        echo "CCPSO_PYODIDE=$RUNNER_TEMP/pyodide" >> "$GITHUB_ENV"
