.PHONY: fuzz-facts unnoticed-passes

# The long run of the optimizer's comparison with brute force, and of its rules with an interpreter.
fuzz-facts: $(PACKAGES)
	SSA_CASES=3000 $(BIN)/vitest run test/ssa/facts.test.ts test/ssa/rules.test.ts

# Switches each optional pass off in turn, and fails if its tests still pass.
unnoticed-passes: $(PACKAGES)
	node --import tsx scripts/unnoticed-passes.ts
