package failing

import (
	"fmt"
	"testing"
)

func TestQuiet(t *testing.T) { t.Log("shown only under -v") }

func TestNested(t *testing.T) {
	t.Log("before")
	t.Run("outer", func(t *testing.T) {
		t.Run("good", func(t *testing.T) {})
		t.Run("bad", func(t *testing.T) {
			defer func() { t.Log("deferred") }()
			t.Fatalf("got %d", 1)
			t.Log("not reached")
		})
	})
	t.Error("after")
}

func Example() {
	fmt.Println("wrong")
	// Output: right
}
