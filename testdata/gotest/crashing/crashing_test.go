package crashing

import (
	"os"
	"testing"
	"time"
)

func TestPanic(t *testing.T) {
	t.Run("inner", func(t *testing.T) {
		t.Log("last words")
		panic("boom")
	})
}

func TestExit(t *testing.T) { os.Exit(0) }

func TestSlow(t *testing.T) { time.Sleep(time.Hour) }
