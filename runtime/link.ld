/* Lays out an executable. The sections of compiled code are described in abi.h.
   src/driver/link/prelink.ts makes two scripts of this one. */
ENTRY("runtime.start")

PHDRS {
    constants PT_LOAD FILEHDR PHDRS FLAGS(4);
    code PT_LOAD FLAGS(5);
    variables PT_LOAD FLAGS(6);
    stack PT_GNU_STACK FLAGS(6);
}

SECTIONS {
    . = 0x400000 + SIZEOF_HEADERS;
    /* First, since each thread has as many bytes as lie before their end. */
    .gominic.shapes : { *(.gominic.shapes) } :constants
    "runtime.shapesEnd" = .;
    .rodata : { *(.rodata .rodata.* .data.rel.ro .data.rel.ro.*) } :constants
    gominic_instructions : { *(gominic_instructions) }
    .go.buildinfo : { KEEP(*(.go.buildinfo)) }
    .gominic.types : ALIGN(8) {
        "runtime.typesStart" = .;
        *(.gominic.types .gominic.types.*)
        "runtime.typesEnd" = .;
    }
    .gominic.itabs : ALIGN(8) {
        "runtime.itabsStart" = .;
        *(.gominic.itabs .gominic.itabs.*)
        "runtime.itabsEnd" = .;
    }
    .gominic.inits : ALIGN(8) {
        "runtime.initsStart" = .;
        *(.gominic.optional .gominic.optional.*)
        KEEP(*(.gominic.inits .gominic.inits.*))
        "runtime.initsEnd" = .;
    }
    .init_array : ALIGN(8) {
        "runtime.constructorsStart" = .;
        KEEP(*(.preinit_array))
        KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*) SORT_BY_INIT_PRIORITY(.ctors.*)))
        KEEP(*(.init_array .ctors))
        "runtime.constructorsEnd" = .;
    }
    .gominic.mixed : ALIGN(8) {
        "runtime.mixedStart" = .;
        *(.gominic.mixed.*)
        "runtime.mixedEnd" = .;
    }
    .gominic.funcs : ALIGN(4) {
        "runtime.funcsStart" = .;
        /* In the order of their code. */
        *(.gominic.funcs.indivisible.*)
        *(.gominic.funcs.busy.*)
        *(.gominic.funcs.compiled.*)
        *(.gominic.funcs.seldom.*)
        *(.gominic.funcs.go.*)
        *(.gominic.funcs .gominic.funcs.*)
        "runtime.funcsEnd" = .;
    }
    .gominic.calls : ALIGN(4) {
        "runtime.callsStart" = .;
        *(.gominic.calls.busy.*)
        *(.gominic.calls.compiled.*)
        *(.gominic.calls.seldom.*)
        "runtime.callsEnd" = .;
    }

    . = ALIGN(4096);
    .text : {
        "runtime.indivisibleStart" = .;
        *(.text.indivisible.*)
        /* From here to compiledEnd, whatever calls has a frame pointer. */
        "runtime.framedStart" = .;
        *(.text.indivisible)
        "runtime.indivisibleEnd" = .;
        "runtime.interruptionsStart" = .;
        *(.text.interruption.*)
        "runtime.faultEntriesStart" = .;
        *(.text.fault.*)
        "runtime.interruptionsEnd" = .;
        */dist/runtime.o(.text .text.*)
        "runtime.goTextStart" = .;
        *(.text.busy.*)
        *(.text.compiled.*)
        *(.text.seldom.*)
        "runtime.compiledEnd" = .;
        *(.text.go .text.go.*)
        "runtime.goTextEnd" = .;
        *(.text .text.*)
        "runtime.textEnd" = .;
    } :code

    /* On a page of its own, but with no gap in the file. */
    . = ALIGN(4096) + (. & 4095);
    .data : {
        "runtime.scannedDataStart" = .;
        *(.data.scan .data.scan.*)
        . = ALIGN(8);
        "runtime.scannedDataEnd" = .;
        *(.data .data.* .got .got.plt)
    } :variables
    .bss : ALIGN(8) {
        "runtime.scannedBssStart" = .;
        *(.bss.scan .bss.scan.*)
        . = ALIGN(8);
        "runtime.scannedBssEnd" = .;
        *(.bss .bss.* COMMON)
    }

    /DISCARD/ : { *(.eh_frame .note.* .comment .fini_array .fini_array.*) }
}

/* A C compiler may emit calls to these four in foreign code. */
PROVIDE(memcpy = "runtime.memmove");
PROVIDE(memmove = "runtime.memmove");
PROVIDE(memset = "runtime.memset");
PROVIDE(memcmp = "runtime.memcmp");

/* Package os shares this error with net, and has its own for a program without net. */
PROVIDE("internal/poll.ErrDeadlineExceeded" = "os.ownTimeout");
