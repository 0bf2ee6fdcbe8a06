# Publishes the site from the repository's default branch, whatever its name.
# Turn it on once: Settings > Pages > Build and deployment > Source > GitHub Actions.
name: Pages

on:
  push:
    branches: ["**"]
  workflow_dispatch:

permissions:
  contents: read

# One run a branch at a time, so that an older site never replaces a newer one.
concurrency:
  group: pages-${{ github.ref }}
  cancel-in-progress: false

jobs:
  build:
    if: github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      # This gives the site's address. It fails at once if Pages is not turned on yet.
      - id: pages
        uses: actions/configure-pages@v5
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - run: make docs
        env:
          SITE_URL: ${{ steps.pages.outputs.base_url }}
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _docs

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
        uses: actions/deploy-pages@v5
