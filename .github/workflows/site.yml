# Publishes the site. ci.yml calls this once the tests have passed on main.
# Once, in the repository's Settings > Pages, set Source to "GitHub Actions".
name: Site

on: workflow_call

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    permissions:
      contents: read
    outputs:
      has-real-data: ${{ steps.data.outputs.complete }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
          cache: pip
          cache-dependency-path: requirements*.txt
      - id: data
        uses: ./.github/actions/real-data
      - uses: ./.github/actions/pyodide
      - uses: actions/cache@v5 # the build draws again whatever has changed
        with:
          path: build/pictures
          key: pictures-${{ github.sha }}
          restore-keys: pictures-
      - run: python run.py site --repository "$GITHUB_REPOSITORY"
      - uses: actions/upload-pages-artifact@v5
        with:
          path: site
      - uses: actions/upload-artifact@v7
        with:
          name: colab
          path: site/colab

  pages:
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    concurrency: pages
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - name: Never replace a site with one that lacks the real data
        if: needs.build.outputs.has-real-data != 'true'
        run: |
          echo "::error::OR-Library did not give every file, so the site was not published. Run all the jobs again later."
          exit 1
      - id: pages
        uses: actions/deploy-pages@v5

  colab:
    name: Put the Colab copies on their branch, since Colab reads only from GitHub
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 10
    concurrency: colab
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: colab
      - env:
          TOKEN: ${{ github.token }}
        run: |
          git init --quiet
          git add .
          git -c user.name="github-actions[bot]" \
            -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
            commit --quiet --message "Colab copies of $GITHUB_SHA"
          git push --force "https://x-access-token:$TOKEN@github.com/$GITHUB_REPOSITORY" \
            HEAD:refs/heads/colab-copies
