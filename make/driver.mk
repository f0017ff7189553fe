.PHONY: build-times conformance gc-patterns large-inputs module-graphs random-edits

# The instructions and messages that Go's own tests expect of gc, read in place. Needs Go.
gc-patterns: all
	$(BIN)/tsx scripts/gc-patterns.ts $(ONLY)

# Go's own tests, run in place. Needs Go. For example: make conformance FLAGS='-N -l' KINDS=run
conformance: all
	$(BIN)/tsx scripts/conformance/main.ts --flags='$(FLAGS)' --only='$(ONLY)' $(KINDS)

# The time and memory that very large programs take to build.
large-inputs: all
	$(BIN)/tsx scripts/large-inputs.ts $(ONLY)

# Cold and incremental builds of real programs, beside `go build`. Needs Go.
build-times: all
	$(BIN)/tsx scripts/build-times.ts

# Incremental builds beside clean ones. EDITS is the first seed, how many seeds, and edits for each.
random-edits: all
	RANDOM_EDITS='$(or $(EDITS),1 10 40)' $(BIN)/vitest run test/driver/random-edits.test.ts

# The files chosen for generated module graphs, beside `go list`. Needs Go. For example: GRAPHS='1 42'
module-graphs: $(PACKAGES)
	$(BIN)/tsx scripts/modules/main.ts $(GRAPHS)
