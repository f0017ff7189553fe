package pprof

// The names of C and assembly functions, which only the executable's symbol table has.

import (
	"cmp"
	"os"
	"slices"
	"strings"
	"unsafe"
)

type symbol struct {
	name       string
	start, end uintptr
}

// A symbolTable is sorted by address.
type symbolTable []symbol

func (table symbolTable) locate(address uintptr) *location {
	after, _ := slices.BinarySearchFunc(table, address+1, func(s symbol, address uintptr) int {
		return cmp.Compare(s.start, address)
	})
	if after == 0 || address >= table[after-1].end {
		return named(namelessCode)
	}
	found := table[after-1]
	// The C compiler adds these to the pieces and copies that it makes of a function.
	for _, suffix := range []string{".cold", ".part.", ".constprop.", ".isra."} {
		found.name, _, _ = strings.Cut(found.name, suffix)
	}
	return &location{address, found.start, []frame{{function: found.name}}}
}

// The parts of ELF's records that are needed here.
type (
	elfHeader struct {
		_              [40]byte
		sectionsOffset uint64
		_              [12]byte
		sectionCount   uint16
	}
	elfSection struct {
		_, kind      uint32
		_, _         uint64
		offset, size uint64
		link, _      uint32
		_, _         uint64
	}
	elfSymbol struct {
		name        uint32
		info        uint8
		value, size uint64
	}
)

// readRecords returns nil if it cannot read them all.
func readRecords[T any](file *os.File, offset, size uint64) []T {
	recordSize := uint64(unsafe.Sizeof(*new(T)))
	records := make([]T, size/recordSize)
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(records))), size-size%recordSize)
	if _, err := file.ReadAt(bytes, int64(offset)); err != nil {
		return nil
	}
	return records
}

// readSymbols finds none in a stripped executable, or without /proc.
func readSymbols() (table symbolTable) {
	const symbolTableKind, functionKind = 2, 2
	file, err := os.Open("/proc/self/exe")
	if err != nil {
		return nil
	}
	defer file.Close()
	header := readRecords[elfHeader](file, 0, uint64(unsafe.Sizeof(elfHeader{})))
	if header == nil {
		return nil
	}
	size := uint64(header[0].sectionCount) * uint64(unsafe.Sizeof(elfSection{}))
	sections := readRecords[elfSection](file, header[0].sectionsOffset, size)
	for _, section := range sections {
		if section.kind != symbolTableKind || int(section.link) >= len(sections) {
			continue
		}
		names := string(readRecords[byte](file, sections[section.link].offset, sections[section.link].size))
		for _, each := range readRecords[elfSymbol](file, section.offset, section.size) {
			if each.info&15 == functionKind && int(each.name) < len(names) {
				name, _, _ := strings.Cut(names[each.name:], "\x00")
				table = append(table, symbol{name, uintptr(each.value), uintptr(each.value + each.size)})
			}
		}
	}
	slices.SortFunc(table, func(a, b symbol) int { return cmp.Compare(a.start, b.start) })
	return table
}
