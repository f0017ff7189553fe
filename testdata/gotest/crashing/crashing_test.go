package crashing

import (
	"testing"
	"time"
)

func TestPanic(t *testing.T) {
	t.Run("inner", func(t *testing.T) {
		t.Log("last words")
		panic("boom")
	})
}

func TestSlow(t *testing.T) { time.Sleep(time.Hour) }
