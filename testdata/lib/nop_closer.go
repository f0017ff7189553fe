// net/http unwraps an io.NopCloser by reflection, to see whether a body is in memory.
package main

import (
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
)

func main() {
	for _, r := range []io.Reader{strings.NewReader("text\n"), io.LimitReader(nil, 0)} {
		closer := io.NopCloser(r)
		fmt.Printf("%T %v\n", closer, reflect.ValueOf(closer).Field(0).Interface() == r)
		if source, ok := closer.(io.WriterTo); ok {
			source.WriteTo(os.Stdout)
		}
	}
}
