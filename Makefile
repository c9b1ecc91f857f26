# Every target makes the environment that it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
export GRAPH GRAPHS

.PHONY: demo test quick check docs lab panel bench

demo: .venv/with-excel
	@$(BIN)/python -m minfer_ig.demo $${GRAPH:+"$$GRAPH"}

test: .venv/with-dev
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal

quick: .venv/with-dev
	$(BIN)/python -m pytest --numprocesses=auto --maxprocesses=4 --dist=worksteal -m "not slow"

check: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: .venv/with-docs
	$(BIN)/python -m sphinx --fail-on-warning --quiet docs build/docs
	@echo "The manual is at build/docs/index.html"

lab: .venv/with-notebook
	$(BIN)/python -m jupyterlab --ip=127.0.0.1 notebooks

# The panel reads any path that it is given, so it asks for a token.
panel: .venv/with-notebook
	$(BIN)/python -m voila notebooks/app.ipynb --Voila.ip=127.0.0.1 --token

bench: .venv/with-bench
	$(BIN)/python benchmarks/counting.py "$${GRAPHS:?name a folder of graphs: make bench GRAPHS=folder}"

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/with-%: pyproject.toml | .venv/pyvenv.cfg
	@echo "Installing minfer-ig[$*] into .venv …"
	@$(BIN)/python -m pip install --quiet --editable ".[$*]"
	@touch $@
