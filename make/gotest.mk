.PHONY: compat standard-library

# Other people's modules: their tests, and their benchmarks beside gc. Needs Go.
compat: all
	$(BIN)/tsx scripts/compat.ts $(ONLY)

# Runs Go's own tests of each standard package, and updates docs/compatibility.md. Needs Go.
standard-library: all
	$(BIN)/tsx scripts/standard-library.ts $(ONLY)
