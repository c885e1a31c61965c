# Builds the static site and puts it on GitHub Pages. docs/site.md says how to switch that on.
name: Site

on:
  workflow_dispatch:
  push:
    branches: [main]
    paths: ["lessons/**", "network/**"]

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.14"
      - uses: actions/cache@v4
        with:
          path: ~/.cache/hyperscope
          key: parts-${{ hashFiles('assets/site/parts.json', 'assets/site/unused.toml', 'viz/site/archives.py') }}
      - run: python -m pip install ".[site]"
      - name: Build, with the folders "lessons" and "network" if they are there
        run: |
          options=()
          if [ -d lessons ]; then options+=(--lessons lessons); fi
          if [ -d network ]; then options+=(network/*); fi
          hyperscope site "${options[@]}" -o build/site
      - uses: actions/upload-pages-artifact@v4
        with:
          path: build/site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
