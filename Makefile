PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
SEEDS ?= 1 2 3
ONE_THREAD := OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1
ALL_CORES := -n logical --maxprocesses 8

.PHONY: book lab test test-extended test-quick test-last-bit pdf notebooks bench test-install

book: $(READY)
	$(BIN)/paperlib book

# Jupyter runs the script of the stored sliders only in a notebook that it trusts.
lab: $(READY)
	$(BIN)/jupyter trust notebooks/11_explore.ipynb
	$(BIN)/jupyter lab --allow-root --ServerApp.root_dir=. notebooks/01_introduction.ipynb

test: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/pytest -q $(ALL_CORES) --nbval -m "not extended"

# Every check that `make test` leaves out.
test-extended: $(READY)
	$(BIN)/pytest -q $(ALL_CORES) --nbval --nbval-again 1 -m extended
	$(MAKE) test-install

test-quick: $(READY)
	$(BIN)/pytest -q $(ALL_CORES) -m "not (book or slow or extended)"

# Finds the tests that pass only by the luck of round-off: see tests/last_bit.py.
test-last-bit: $(READY)
	$(ONE_THREAD) $(BIN)/python tests/last_bit.py $(SEEDS) $(ALL_CORES)

pdf: $(READY)
	$(BIN)/paperlib book --pdf

# The one command that rewrites the stored outputs: all, or ONLY="02_oscillation 11_explore".
notebooks: $(READY)
	$(BIN)/paperlib book --store $(addprefix --only ,$(ONLY))

bench: $(READY)
	cd tests && $(ONE_THREAD) ../$(BIN)/python -m benchmarks

# Installs from a wheel and from Git in new environments, and builds the book there.
test-install: $(READY)
	$(BIN)/pytest -q $(ALL_CORES) tests/install/test_install.py

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and \
		"paperlib needs Python 3.11 or later: try make PYTHON=python3.11")'
	@echo "Setting up .venv, which takes a minute or two"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install -q --disable-pip-version-check -r requirements.txt
	$(BIN)/python -m pip install -q --disable-pip-version-check --no-deps -e .
	touch $@
