# Every target sets up what it needs: gfortran, a virtual environment, and the package itself.
PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)
export PIP_DISABLE_PIP_VERSION_CHECK := 1

INSTALL := "$(BIN)/python" -m pip install --quiet --no-build-isolation
PACKAGES := golden harness legacy_fortran port
SOURCES := $(shell find $(PACKAGES) package docs/lessons examples -name __pycache__ -prune -o -print)
READY := $(VENV)/installed
EDITABLE := $(wildcard $(VENV)/editable)
PACKAGE := --config-settings=build-dir=build/$(if $(EDITABLE),editable --editable,release)
DEV := $(READY) $(VENV)/dev-installed
CHECKED := build/checked
DECKS ?= 10000
PYODIDE_VERSION := 314.0.8
PYODIDE := build/pyodide/version-$(PYODIDE_VERSION)
# A build in a folder of its own, in place of the one in .venv, which may be editable.
USING = MESONPY_EDITABLE_SKIP="$(CURDIR)/build/editable" PYTHONPATH="$(CURDIR)/$(1)/site" "$(BIN)/python"

.PHONY: verify course programs wheel dev test lint checked coverage mutation witness simulation soak fuzz installs bench pictures clean always

verify: $(READY)
	@"$(BIN)/fanfold" verify

# The course as a site, with the page that runs decks. The last line printed is the command that serves it.
course: $(READY) $(PYODIDE)
	@"$(BIN)/fanfold" explain --out build/course --pyodide build/pyodide

# The FORTRAN on its own: gfortran is all that these need.
programs: build/programs/calib build/programs/cuds

# A manylinux wheel in dist/. auditwheel copies gfortran's run-time libraries into it.
wheel: $(VENV)/created build/compiler
	@$(INSTALL) "auditwheel>=6.4" "patchelf>=0.14.5"
	@rm -rf build/wheel
	"$(BIN)/python" -m pip wheel --quiet --no-build-isolation --no-deps --wheel-dir build/wheel \
		--config-settings=setup-args=-Dfortran=enabled .
	"$(BIN)/auditwheel" repair --wheel-dir dist build/wheel/*.whl

# From here on .venv has the checkout itself, for every target. `make clean` undoes it.
dev: $(VENV)/created
	@test -e $(VENV)/editable || { rm -f $(READY); touch $(VENV)/editable; }
	@$(MAKE) --no-print-directory $(DEV)

# If Pyodide cannot be fetched, the tests go on, and those that need it say so.
test: $(DEV)
	@sh tools/need.sh node nodejs
	@sh tools/need.sh f2c
	@sh tools/need.sh chromium
	-@$(MAKE) --no-print-directory --silent $(PYODIDE)
	"$(BIN)/pytest" -n auto

# mypy cannot follow meson's mapping of the folders, so it gets the same package made of links.
lint: $(DEV)
	"$(BIN)/ruff" check .
	"$(BIN)/ruff" format --check .
	rm -rf build/typing && mkdir -p build/typing/fanfold
	for part in $(PACKAGES) package/*.*; do ln -s "../../../$$part" build/typing/fanfold; done
	"$(BIN)/mypy" -p fanfold -p tools

checked: $(CHECKED)/installed
	$(call USING,$(CHECKED)) -m tools.checked

coverage: $(CHECKED)/installed
	$(call USING,$(CHECKED)) -m tools.coverage $(CHECKED)/meson

mutation: $(READY)
	"$(BIN)/python" -m tools.mutation

witness: $(DEV)
	"$(BIN)/python" -m tools.witness $(ARGS)

simulation: $(DEV)
	"$(BIN)/python" -m tools.simulation

soak: $(READY)
	"$(BIN)/fanfold" check calib --decks $(DECKS)
	"$(BIN)/fanfold" check cuds --decks $(DECKS)

fuzz: $(READY)
	"$(BIN)/python" -m tools.fuzz $(ARGS)

installs: $(DEV)
	"$(BIN)/python" -m tools.installs $(ARGS)

bench: build/bench/installed programs
	@sh tools/need.sh numdiff
	$(call USING,build/bench) -m tools.bench $(ARGS)

pictures: $(READY)
	@sh tools/need.sh chromium
	"$(BIN)/python" -m tools.pictures
	"$(BIN)/python" -m tools.lesson_pictures

clean:
	rm -rf $(VENV) build dist

$(VENV)/created:
	@echo "Making the virtual environment $(VENV)" >&2
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fanfold needs Python 3.11: set PYTHON")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || sh tools/need.sh python3-venv
	@$(PYTHON) -m venv $(VENV)
	@$(INSTALL) meson-python ninja "numpy>=2.0"
	@touch $@

# `npm pack` fetches the one package, runs none of its scripts, and writes no lock file.
$(PYODIDE):
	@sh tools/need.sh npm
	@echo "Fetching Pyodide $(PYODIDE_VERSION) from npm" >&2
	@rm -rf build/pyodide build/npm && mkdir -p build/npm
	@cd build/npm && npm pack --loglevel=error pyodide@$(PYODIDE_VERSION) >/dev/null && tar -xzf pyodide-*.tgz
	@mv build/npm/package build/pyodide && rm -r build/npm
	@touch $@

# Changes only when the compiler does, so that installing gfortran later brings the FORTRAN in.
build/compiler: always
	@sh tools/need.sh gfortran
	@mkdir -p build
	@(gfortran --version 2>/dev/null || echo none) > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else rm -rf build/release build/editable $(CHECKED); mv $@.new $@; fi

$(READY): $(VENV)/created build/compiler pyproject.toml meson.build meson.options $(if $(EDITABLE),,$(SOURCES))
	@echo "Building and installing fanfold" >&2
	@$(INSTALL) $(PACKAGE) .
	@touch $@

$(VENV)/dev-installed: pyproject.toml | $(READY)
	@echo "Installing the development tools" >&2
	@$(INSTALL) $(PACKAGE) ".[dev]"
	@touch $@

# An editable install looks for changes at each start, which a benchmark must not time.
build/bench/installed: $(READY) $(SOURCES)
	@rm -rf build/bench
	@$(INSTALL) --no-deps --target build/bench/site --config-settings=build-dir=build/release .
	@touch $@

# A second build: run-time checks, poisoned local variables, and gcov's counters.
$(CHECKED)/installed: $(READY) $(SOURCES)
	@echo "Building the FORTRAN with -fcheck=all and gcov" >&2
	@rm -rf $(CHECKED)
	@$(INSTALL) --no-deps --target $(CHECKED)/site --config-settings=build-dir=$(CHECKED)/meson \
		--config-settings=setup-args=-Dfortran=enabled --config-settings=setup-args=-Db_coverage=true \
		--config-settings=setup-args=-Dextra_fflags=-O0,-fcheck=all,-finit-real=nan,-finit-integer=-99999 .
	@touch $@

F := legacy_fortran
build/programs/calib: $(wildcard $F/calib/*) $F/support/film.f $F/support/spell.f
build/programs/cuds: $(wildcard $F/cuds/*) $F/support/tape.f
build/programs/%: $F/programs/%.f $F/programs/system.f $(wildcard $F/support/*.inc) $F/gfortran.flags
	@sh tools/need.sh gfortran
	@echo "Compiling $@" >&2
	@mkdir -p $(@D)
	@gfortran @$F/gfortran.flags -I$F/support -I$F/$* -o $@.$$$$ $(filter %.f,$^) && mv $@.$$$$ $@
