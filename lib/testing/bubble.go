package testing

// runInBubble is testing/synctest's way in. It gives f a T that shares t's name and log, calls it
// through run, and reports whether it did not fail.
func runInBubble(t *T, run func(func()), f func(*T)) bool {
	if t.isCleaningUp.Load() {
		panic("testing: synctest.Run called during t.Cleanup")
	}
	inner := t.suite.newTest(t, t.name)
	inner.isInBubble, inner.startedBy = true, stackAbove(2)
	defer inner.isOver.Store(true)
	run(func() { inner.executeInBubble(f) })
	return !inner.Failed()
}

func (t *T) executeInBubble(f func(*T)) {
	defer func() {
		if cause := recover(); cause != nil {
			t.outer.crash(cause)
		}
	}()
	defer t.cleanUp()
	t.Context() // made here, so that its channel is the bubble's
	f(t)
}

func (t *T) refuseInBubble(method string) {
	if t.isInBubble {
		panic("testing: t." + method + " called inside synctest bubble")
	}
}
