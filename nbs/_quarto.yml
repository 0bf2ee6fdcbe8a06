# The site. nbdev also writes nbdev.yml, which is not read: the repository's address comes from the build's environment.
project:
  type: website
  output-dir: _docs
  # Of the internals, only the maps are pages: the others would double the build's time. page.lua links to their notebooks.
  render: ["**/*.ipynb", "**/*.qmd", "**/*.md", "!internals/*/!(index.ipynb)", "!internals/*/*/*.ipynb"]
  resources: ["*.pdf", references.bib, "**/data/*"]

website:
  title: shredlit
  description: "Recover a matrix from its shuffled rows and shuffled columns: an executable edition of a paper"
  favicon: images/logo.svg
  # For link previews, which docs/build.py turns on when it knows the site's address.
  image: images/demo.png
  image-alt: A photograph as shuffled rows, as shuffled columns, and rebuilt from those two heaps alone.
  page-navigation: true
  search: {type: textbox, location: sidebar, limit: 60}
  sidebar:
    - id: book
      title: shredlit
      style: docked
      logo: images/logo.svg
      logo-alt: ""
      collapse-level: 1
      contents:
        - {text: The front page, href: index.ipynb}
        - tour.ipynb
        - auto: "[0-9]*_*/"
        - auto: guide/
        - auto: reference/
        - internals/index.ipynb
    - id: internals  # internals/_metadata.yml chooses it
      title: shredlit
      contents:
        - {text: Back to the book, href: index.ipynb}
        - internals/index.ipynb
        - auto: internals/*/index.ipynb
  page-footer:
    center: >-
      shredlit is an executable edition of *An Algorithm to Recover Shredded Random Matrices* by Atamanchuk, Devroye
      and Vicenzo. [Citation and licences](/reference/01_cite.ipynb).

from: markdown-fancy_lists+lists_without_preceding_blankline  # as JupyterLab reads it
bibliography: references.bib
filters: [_extensions/book/statements.lua, _extensions/book/page.lua]

format:
  html:
    theme:
      light: [_extensions/book/book.scss, _extensions/book/light.scss]
      dark: [_extensions/book/book.scss, _extensions/book/dark.scss]
    respect-user-color-scheme: true
    syntax-highlighting: github
    toc: true
    toc-title: On this page
    code-overflow: wrap
    grid: {sidebar-width: 270px, body-width: 920px, margin-width: 210px}
    variables: {math: "", mathjax: ""}  # page.lua loads the site's own copy of MathJax
