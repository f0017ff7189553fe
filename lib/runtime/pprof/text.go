package pprof

import (
	"fmt"
	"strings"
)

// appendStack ends a sample's line with its addresses, and adds comments that name its frames.
func appendStack(text []byte, locations stack, labels string) []byte {
	text = append(text, " @"...)
	type row struct{ address, function, source string }
	var rows []row
	var addressWidth, functionWidth int
	for _, place := range locations {
		if place.address == 0 {
			continue
		}
		text = fmt.Appendf(text, " %#x", place.address+1)
		for _, each := range place.frames {
			r := row{
				fmt.Sprintf("%#x", place.address),
				fmt.Sprintf("%s+%#x", each.function, place.address-place.entry),
				fmt.Sprintf("%s:%d", each.file, each.line),
			}
			addressWidth, functionWidth = max(addressWidth, len(r.address)), max(functionWidth, len(r.function))
			rows = append(rows, r)
		}
	}
	if len(rows) == 0 {
		text = append(text, " 0x0"...)
	}
	text = append(text, '\n')
	if labels != "" {
		text = fmt.Appendf(text, "# labels: %v\n", &labelList{labels})
	}
	const tabWidth = 8
	pad := func(cell string, width int) string {
		return cell + strings.Repeat("\t", width/tabWidth+1-len(cell)/tabWidth)
	}
	for _, r := range rows {
		text = fmt.Appendf(text, "#\t%s%s%s\n", pad(r.address, addressWidth), pad(r.function, functionWidth), r.source)
	}
	return append(text, '\n')
}
