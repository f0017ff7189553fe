package os

// What Go's own tests of this package expect to be shown of its insides.

import "time"

var (
	ErrPathEscapes         = errEscapes
	ErrPatternHasSeparator = errPatternHasSeparator
	ErrWriteAtInAppendMode = errWriteAtWhenAppending
)

func Atime(info FileInfo) time.Time { return time.Unix(info.(*status).raw.Atim.Unix()) }
