PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
PIP := $(BIN)/python -m pip --quiet --disable-pip-version-check

.PHONY: install demo test lint bench messages

install: .venv/product

demo: .venv/product
	@exec $(BIN)/indexdesk demo --port $(PORT)

test: .venv/development
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=loadfile --no-loadscope-reorder $(ARGS)

lint: .venv/development
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/lint-imports
	$(BIN)/python -m tools.translations check
	$(BIN)/mypy

bench: .venv/development
	$(BIN)/python -m benchmarks $(ARGS)

messages: .venv/development
	$(BIN)/python -m tools.translations update

.venv/product: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit("Index Desk needs Python 3.11 or later: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	@echo "Installing into .venv, which takes a minute or two the first time."
	@test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	@$(PIP) install --constraint requirements.txt --editable .
	@$(BIN)/python -m compileall -q calculation indexsite reviews
	@touch $@

.venv/development: .venv/product
	$(PIP) install --requirement requirements.txt
	@touch $@
