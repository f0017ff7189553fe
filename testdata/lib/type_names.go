// Private types that other code knows by name or by shape.
package main

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"strings"
	"time"
)

func main() {
	canceled, cancel := context.WithCancel(context.TODO())
	timed, stop := context.WithTimeout(canceled, time.Hour)
	valued := context.WithValue(context.Background(), "key", "value")
	fmt.Printf("%T %T %T %T\n", context.Background(), context.TODO(), canceled, timed)
	fmt.Printf("%T %T %v\n", valued, context.WithoutCancel(valued), valued)
	cancel()
	stop()

	text := strings.NewReader("text")
	for _, r := range []io.Reader{text, io.LimitReader(text, 1)} {
		closer := io.NopCloser(r)
		fmt.Printf("%T %v\n", closer, reflect.ValueOf(closer).Field(0).Interface() == r)
	}
}
