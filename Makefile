# Every target makes .venv if it is missing and installs what it needs, at the versions in constraints.txt.
# PYTHON=python3.13 chooses the Python from which .venv is made.
PYTHON ?= python3
# Puts .venv first on PATH, where nbdev looks for Quarto.
RUN := env PATH="$(CURDIR)/.venv/bin:$$PATH"

.PHONY: demo test lab export format folds outputs quarto readme docs preview serve browser-test packaging-test bench experiments

demo: .venv/has-package
	$(RUN) shredlit demo

test: .venv/has-test
	$(RUN) python scripts/run_tests.py

# With exec, ending make ends the server too.
lab: .venv/has-lab
	exec $(RUN) jupyter lab --ContentsManager.pre_save_hook=docs.lab.before_saving nbs/tour.ipynb

# Regenerate shredlit/ from the notebooks.
export: .venv/has-test
	$(RUN) nbdev-export

# Lay out the code and sort its imports, in notebooks and scripts alike. NB=path limits that to one file or folder.
format: .venv/has-test
	$(RUN) ruff check --quiet --select I --fix $(NB)
	$(RUN) ruff format --quiet $(NB)

# Collapse plumbing, checks and solutions for JupyterLab, and make links to statements work there.
folds: .venv/has-python
	$(RUN) python docs/lab.py

# Rerun the notebooks and store their outputs. NB=path limits that to one notebook or folder.
outputs: export folds
	$(RUN) nbdev-test $(NB) --save
	$(RUN) nbdev-clean

# See that there is a Quarto that is new enough. Without one, nbdev would fetch its own with sudo.
quarto: .venv/has-docs
	@$(RUN) python docs/get_quarto.py

# Regenerate README.md from nbs/index.ipynb.
readme: quarto
	$(RUN) nbdev-readme

# With several workers, Quarto would compile the theme again for every page.
PUBLISH := $(RUN) python -m docs.pdf && $(RUN) nbdev-docs --n-workers 0

# Run a copy of each notebook that has a page, and build the PDF and the site from those into _docs/.
docs: quarto
	$(RUN) python scripts/run_tests.py "export is current"
	rm -rf _build && mkdir _build && cp -R $(filter-out _%,$(wildcard *)) _build
	cd _build && $(RUN) nbdev-test --save --skip-folder-re '^([_.]|internals$$)'
	cd _build && $(RUN) nbdev-test --save nbs/internals --file-glob index.ipynb
	cd _build && $(PUBLISH)
	rm -rf _docs && mv _build/_docs .

# The same from the notebooks' stored outputs. nbdev's cache goes first, as it misses changes outside a notebook.
preview: quarto
	rm -rf _proc
	$(PUBLISH)

# Check the site in _docs/, `make lab` and `make serve` in Chromium. SCREENSHOTS=folder also saves a picture of every page.
browser-test: quarto .venv/has-lab .venv/has-browser
	$(RUN) python scripts/browser_test.py $(if $(SCREENSHOTS),--screenshots "$(SCREENSHOTS)")

# Serve the site, building a page when it is opened or its notebook is saved. PORT=4000 chooses the port.
serve: quarto
	@exec $(RUN) python -m docs.serve $(if $(PORT),--port $(PORT))

# Install the last commit as a wheel, as an sdist and from git, and try each outside the checkout.
packaging-test: .venv/has-python
	$(RUN) python scripts/packaging_test.py

# Run the studies' stored sweeps again. RUNS="phases placed" limits that to some of them.
experiments: .venv/has-package
	$(RUN) python scripts/run_experiments.py $(RUNS)

# Measure the solver and store the results. MATRICES="a.mtx b.mtx" adds Matrix Market files to the table.
bench: .venv/has-bench
	$(RUN) python scripts/bench.py $(MATRICES)

.venv/has-python:
	@command -v $(firstword $(PYTHON)) >/dev/null || { echo "There is no $(PYTHON). Name your Python with PYTHON=." >&2; exit 1; }
	@$(PYTHON) scripts/make_venv.py
	@touch $@

# Each of these files holds the settings from which it was installed, as nbdev-export rewrites pyproject.toml unchanged.
.venv/has-%: settings.ini setup.py pyproject.toml constraints.txt | .venv/has-python
	@cat $^ | cmp -s - $@ || { echo "Installing what is needed ($*) into .venv"; \
		.venv/bin/python -m pip install --quiet -c constraints.txt -e ".$(if $(filter package,$*),,[$*])"; }
	@cat $^ > $@
