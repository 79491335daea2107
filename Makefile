PYTHON ?= python3
BIN := .venv/bin
WINDOWS ?= build/windows
OLDEST := build/oldest
# The longer tests of the page, which `browsers` runs.
LONG := tests/web/test_second_pass.py tests/web/test_work.py

.PHONY: demo test oldest mutations lint docs study peers browsers windows bench clean

demo: .venv/run.stamp
	$(BIN)/sce solve examples/workshop.csv --size 3 --terms 3 --frequency 2

# Compiled first, so that no test with a time limit meets a cold cache.
test: .venv/dev.stamp
	$(BIN)/python -m sce_solvers.shared.jit
	$(BIN)/pytest -q -n 2 $(addprefix --ignore ,$(LONG))

# Only the run-time dependencies are held down: the tools that test them may be new.
oldest:
	$(PYTHON) -m venv --clear $(OLDEST)
	$(OLDEST)/bin/python -m pip install --quiet uv
	$(OLDEST)/bin/uv pip compile pyproject.toml --python $(OLDEST) --resolution lowest-direct \
		--no-deps --no-header --no-annotate --output-file $(OLDEST)/lowest.txt
	$(OLDEST)/bin/uv pip install --quiet --python $(OLDEST) --constraint $(OLDEST)/lowest.txt \
		--compile-bytecode --editable '.[dev]'
	$(OLDEST)/bin/python -m sce_solvers.shared.jit
	$(OLDEST)/bin/pytest -q -n 2 $(TESTS)

mutations: .venv/dev.stamp
	$(BIN)/python -m tests.mutations $(ONLY)

bench: .venv/bench.stamp
	$(BIN)/python -m tests.benchmarks $(BENCH)

lint: .venv/dev.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy examples/plugin/sce_example.py examples/study/*.py
	$(BIN)/lint-imports

docs: .venv/docs.stamp
	$(BIN)/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs . build/site

study: .venv/study.stamp
	$(BIN)/python examples/study $(FOLDER) --output docs/study --page docs/study.md

# The tests skip a library that does not import, and here that must be a failure.
peers: .venv/peers.stamp
	$(BIN)/python -c "import abcvoting.abcrules, preflibtools.instances, prefsampling"
	$(BIN)/pytest -q tests/model/test_peers.py

browsers: .venv/dev.stamp
	$(BIN)/pytest -q -n 2 $(LONG)
	SCE_BROWSER=firefox $(BIN)/pytest -q -n 2 tests/web/test_page.py tests/web/test_real_jobs.py $(LONG)

# Run from an empty folder, so that only the wheel can be imported. Wine's services are ended after.
windows: SHELL := bash
windows: .venv/dev.stamp
	rm -rf $(WINDOWS)/dist
	$(BIN)/python -m build --wheel --no-isolation --outdir $(WINDOWS)/dist >/dev/null
	tests/windows/windows-python $(WINDOWS) $(WINDOWS)/dist/*.whl pytest
	set -eo pipefail; home=$$(realpath $(WINDOWS)); empty=$$(mktemp -d); cd "$$empty"; \
	trap 'WINEPREFIX="$$home/prefix" wineserver -k || true; rm -rf "$$empty"' EXIT; \
	unset PYTHONPATH PYTHONDONTWRITEBYTECODE PYTHONUNBUFFERED; \
	"$$home/python" -m pytest -q "Z:$(CURDIR)/tests/windows" </dev/null 2>&1 | cat

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/run.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/%.stamp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@

clean:
	rm -rf .venv build dist .hypothesis .*_cache
