# `make` builds bin/gominic, `make demo` shows it at work, and `make test` checks everything.

SOURCES := $(shell find src -name '*.ts' -o -type d)
BIN := node_modules/.bin
# A linked node_modules is managed elsewhere.
PACKAGES := $(if $(shell test -L node_modules && echo linked),,node_modules/.package-lock.json)

# testdata/ and codegen-tests/ also hold files that are malformed or laid out on purpose.
FORMATTED_GO := bench compat examples lib scripts test

.PHONY: all compiler tools demo test lint clean
.DELETE_ON_ERROR:

all: compiler dist/library

# Enough to work: the built-in packages are then compiled as they are needed.
compiler: tools dist/launch.cjs dist/runtime.o

need = command -v $(1) >/dev/null || { echo "cannot find $(1) on PATH; install $(2)" >&2; exit 1; }

tools:
	@$(call need,node,Node.js 20 or later)
	@$(call need,as,the package binutils)
	@$(call need,ld,the package binutils)
	@$(call need,$(firstword $(CC)),the package gcc)

node_modules/.package-lock.json: package-lock.json | tools
	@$(call need,npm,the package npm)
	npm ci --global=false --ignore-scripts --no-audit --no-fund
	@touch $@

dist/launch.cjs: $(SOURCES) scripts/bundle.js $(wildcard scripts/bundle/*) $(PACKAGES) | tools
	node scripts/bundle.js

# With the default settings, whatever the environment says.
PLAIN_GOMINIC := cd dist && GOMINICCACHE=$$PWD/cache GOAMD64= GOFLAGS= GOENV=off GOWORK=off \
	GOTOOLCHAIN=local GOOS= GOARCH= GOEXPERIMENT= GOROOT= ../bin/gominic

# The build of an example leaves V8's code for a compiler that has been through all its stages.
dist/library: dist/launch.cjs dist/runtime.o $(shell find lib -name '*.go' -o -type d)
	$(PLAIN_GOMINIC) precompile
	$(PLAIN_GOMINIC) build -o cache/example ../examples/wordfreq.go
	$(PLAIN_GOMINIC) build -gcflags=-d=ssa/check/on -p 1 strconv fmt
	cp dist/cache/*/*.v8 dist/library/*/ || true
	rm -rf dist/cache

demo: all
	bin/gominic build -o dist/wordfreq examples/wordfreq.go
	dist/wordfreq < examples/wordfreq.go
	@wc -c dist/wordfreq

lint: $(PACKAGES)
	$(BIN)/tsc
	$(BIN)/eslint --max-warnings 0 .
	$(BIN)/prettier --check --log-level warn '**/*.{ts,js,json}'
	@if ! command -v gofmt >/dev/null; then echo "skipping gofmt, since Go is not installed"; \
	elif gofmt -l $(FORMATTED_GO) | grep .; then echo "run gofmt -w on these files" >&2; exit 1; fi

test: all lint
	$(BIN)/vitest run

clean:
	rm -rf dist

-include runtime/runtime.mk
include $(wildcard make/*.mk)
