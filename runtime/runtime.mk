# Builds dist/runtime.o: one relocatable object, with a section for each function and every symbol
# prefixed by "runtime.". Run from the project's root.
RUNTIME_SOURCES := $(sort $(wildcard runtime/*/*.c runtime/*/*.S))
RUNTIME_OBJECTS := $(RUNTIME_SOURCES:%=dist/objects/%.o)
RUNTIME_CFLAGS := -std=gnu11 -O2 -Wall -Wextra -Werror -Iruntime -MMD -MP \
	-Wframe-larger-than=4096 -Wvla -Walloca \
	-ffreestanding -fno-pic -fno-pie -fno-common -fno-strict-aliasing -fwrapv -ffp-contract=off \
	-fno-stack-protector -fno-stack-clash-protection -fcf-protection=none \
	-fno-asynchronous-unwind-tables -fno-omit-frame-pointer -momit-leaf-frame-pointer \
	-fno-tree-slp-vectorize -ffunction-sections -fdata-sections $(RUNTIME_EXTRA_CFLAGS)

# What runs once, or only as a program dies, is compiled for size.
SELDOM_RUN := fault/crash fault/dispositions fault/exit fault/signal heap/verify process/start \
	system/cgroup system/cpu system/environment system/print system/print_float
$(SELDOM_RUN:%=dist/objects/runtime/%.c.o): RUNTIME_CFLAGS += -Os

dist/runtime.o: $(RUNTIME_OBJECTS) | dist/layouts.checked
	@ld -r -o $@.tmp $^
	@# The names of source files and of static variables would add 9 KB to every program. A build
	@# with flags of its own, such as -g, keeps them.
	@nm $@.tmp | awk '$$2 ~ /^[tA-Z]$$/ { print $$3 }' > $@.named
	@$(if $(RUNTIME_EXTRA_CFLAGS),,objcopy --strip-unneeded --keep-symbols=$@.named $@.tmp)
	@objcopy --prefix-symbols=runtime. $@.tmp
	@objcopy --redefine-sym runtime.mainOfProgram=main.main \
		--redefine-sym runtime.instructionTablesStart=__start_gominic_instructions \
		--redefine-sym runtime.instructionTablesEnd=__stop_gominic_instructions $@.tmp
	@mv $@.tmp $@

LAYOUT_USERS := src/support/abi.ts $(sort $(shell grep -rl '^//runtime:' lib))

dist/layouts.checked: $(LAYOUT_USERS) $(RUNTIME_OBJECTS) scripts/check-layouts.js
	@node scripts/check-layouts.js '$(CC)' $(LAYOUT_USERS)
	@touch $@

dist/objects/runtime/%.o: runtime/% runtime/runtime.mk
	@mkdir -p $(@D)
	@$(CC) $(RUNTIME_CFLAGS) -c -o $@ $<

-include $(RUNTIME_OBJECTS:.o=.d)
