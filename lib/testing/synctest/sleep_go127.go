//go:build go1.27

package synctest

import "time"

// Sleep lets d pass on the bubble's clock, and then waits as Wait does.
func Sleep(d time.Duration) {
	time.Sleep(d)
	Wait()
}
