.PHONY: stress-runtime steady-heap

# Runs the programs in testdata/ while collecting at every STRESS'th allocation and poisoning what
# is freed. For example: make stress-runtime STRESS=1 ONLY=testdata/language
stress-runtime: all
	for processors in 1 2 8; do \
		GOMAXPROCS=$$processors GOMINICDEBUG=gcstress=$(or $(STRESS),10) \
			$(BIN)/vitest run test/programs.test.ts -t '$(ONLY).* optimized' || exit 1; \
	done

# Checks that five minutes of allocation keep a steady size, and that a peak is given back.
steady-heap: all
	test "$$(bin/gominic run test/runtime/faults.go steady 5m)" = "true true true"
