package io

import "sync"

// A conduit lends the slice of one Write at a time to the readers. There is no buffer.
type conduit struct {
	turn    sync.Mutex // held for the whole of a Write
	lock    sync.Mutex // guards the rest
	changed sync.Cond
	offer   []byte // what is left of the current Write
	offered bool   // an empty Write is an offer too
	// Why each end was closed, or nil while it is open.
	readerGone, writerGone error
}

func (c *conduit) closed() bool { return c.readerGone != nil || c.writerGone != nil }

// close records the first reason only.
func (c *conduit) close(end *error, reason, otherwise error) error {
	if reason == nil {
		reason = otherwise
	}
	c.lock.Lock()
	if *end == nil {
		*end = reason
	}
	c.changed.Broadcast()
	c.lock.Unlock()
	return nil
}

// failure is the error for one end of a closed pipe.
func failure(ownEnd, otherEnd error) error {
	if ownEnd != nil {
		return ErrClosedPipe
	}
	return otherEnd
}

// A PipeReader is the reading end of a pipe.
type PipeReader struct{ pipe *conduit }

// A PipeWriter is the writing end of a pipe.
type PipeWriter struct{ pipe *conduit }

// Pipe returns the ends of an unbuffered pipe in memory. Both are safe for concurrent use.
func Pipe() (*PipeReader, *PipeWriter) {
	c := new(conduit)
	c.changed.L = &c.lock
	return &PipeReader{c}, &PipeWriter{c}
}

// Read waits for a Write, or for either end to close.
func (r *PipeReader) Read(data []byte) (n int, err error) {
	c := r.pipe
	c.lock.Lock()
	defer c.lock.Unlock()
	for !c.offered && !c.closed() {
		c.changed.Wait()
	}
	if c.closed() {
		return 0, failure(c.readerGone, c.writerGone)
	}
	n = copy(data, c.offer)
	if c.offer = c.offer[n:]; len(c.offer) == 0 {
		c.offered = false
		c.changed.Broadcast()
	}
	return n, nil
}

// Write waits until readers have taken all of data, or either end closes.
func (w *PipeWriter) Write(data []byte) (n int, err error) {
	c := w.pipe
	c.turn.Lock()
	defer c.turn.Unlock()
	c.lock.Lock()
	defer c.lock.Unlock()
	c.offer, c.offered = data, true
	c.changed.Broadcast()
	for c.offered && !c.closed() {
		c.changed.Wait()
	}
	if n = len(data) - len(c.offer); c.offered {
		err = failure(c.writerGone, c.readerGone)
	}
	c.offer, c.offered = nil, false
	return n, err
}

// CloseWithError makes writes return err, or ErrClosedPipe if that is nil.
func (r *PipeReader) CloseWithError(err error) error {
	return r.pipe.close(&r.pipe.readerGone, err, ErrClosedPipe)
}

// CloseWithError makes reads return err, or EOF if that is nil.
func (w *PipeWriter) CloseWithError(err error) error {
	return w.pipe.close(&w.pipe.writerGone, err, EOF)
}

func (r *PipeReader) Close() error { return r.CloseWithError(nil) }
func (w *PipeWriter) Close() error { return w.CloseWithError(nil) }
