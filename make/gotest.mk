.PHONY: compat standard-library standard-benchmarks

# Other people's modules: their tests, and their benchmarks beside gc. Needs Go.
compat: all
	$(BIN)/tsx scripts/compat.ts $(ONLY)

# Runs Go's own tests of each standard package, and fails where one does worse than
# docs/compatibility.md says. WRITE=1 updates that instead. Needs Go.
standard-library: all
	$(BIN)/tsx scripts/standard-library/main.ts $(if $(WRITE),--write) '$(value ONLY)'

# Runs Go's own benchmarks of each standard package beside gc's builds. Needs Go.
standard-benchmarks: all
	$(BIN)/tsx scripts/standard-library/benchmarks.ts $(if $(BUILT_IN),--built-in) '$(value ONLY)'
