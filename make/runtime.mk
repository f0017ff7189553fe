.PHONY: stress-runtime steady-heap

# Runs the programs in testdata/ while collecting at every STRESS'th allocation and poisoning what
# is freed, and while verifying each marking. A program that takes too long gets a longer interval.
# For example: make stress-runtime STRESS=1 ONLY=testdata/language
stress-runtime: all
	TESTDATA_STRESS=$(or $(STRESS),10) \
		$(BIN)/vitest run test/programs.test.ts -t '$(ONLY).* optimized'

# Checks that five minutes of allocation keep a steady size, and that a peak is given back.
steady-heap: all
	test "$$(bin/gominic run test/runtime/faults.go steady 5m)" = "true true true"
