// Server is a small HTTP service: a greeting, a store of JSON notes, and a directory of files.
//
//	gominic run server.go -listen 127.0.0.1:8080
//	curl -X PUT -d '{"title":"milk","tags":["shop"]}' 127.0.0.1:8080/notes/1
//	curl 127.0.0.1:8080/notes/1
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"
)

type note struct {
	Title string   `json:"title"`
	Tags  []string `json:"tags"`
}

type store struct {
	mutex sync.RWMutex
	notes map[string]note
}

func (s *store) get(w http.ResponseWriter, r *http.Request) {
	s.mutex.RLock()
	found, exists := s.notes[r.PathValue("id")]
	s.mutex.RUnlock()
	if !exists {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	json.NewEncoder(w).Encode(found)
}

func (s *store) put(w http.ResponseWriter, r *http.Request) {
	var given note
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, 1<<20)).Decode(&given); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	s.mutex.Lock()
	s.notes[r.PathValue("id")] = given
	s.mutex.Unlock()
	w.WriteHeader(http.StatusNoContent)
}

func routes(directory string) *http.ServeMux {
	mux, notes := http.NewServeMux(), &store{notes: map[string]note{}}
	mux.HandleFunc("GET /notes/{id}", notes.get)
	mux.HandleFunc("PUT /notes/{id}", notes.put)
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, "hello over", r.Proto)
	})
	mux.HandleFunc("GET /goroutines", func(w http.ResponseWriter, r *http.Request) {
		fmt.Fprintln(w, runtime.NumGoroutine())
	})
	if directory != "" {
		mux.Handle("GET /files/", http.StripPrefix("/files", http.FileServer(http.Dir(directory))))
	}
	return mux
}

func main() {
	address := flag.String("listen", "127.0.0.1:8080", "the `address` to serve; port 0 picks a free one")
	directory := flag.String("files", "", "a `directory` to serve under /files/")
	patience := flag.Duration("timeout", time.Minute, "how long a client may take to send or to receive")
	flag.Parse()

	server := &http.Server{
		Handler:      routes(*directory),
		ReadTimeout:  *patience,
		WriteTimeout: *patience,
		Protocols:    new(http.Protocols),
	}
	server.Protocols.SetHTTP1(true)
	server.Protocols.SetUnencryptedHTTP2(true)

	listener, err := net.Listen("tcp", *address)
	if err != nil {
		log.Fatal(err)
	}
	interrupted, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	fmt.Printf("listening on http://%s\n", listener.Addr())
	go func() {
		if err := server.Serve(listener); err != http.ErrServerClosed {
			log.Fatal(err)
		}
	}()

	<-interrupted.Done()
	stop() // so that a second signal ends the process at once
	if err := server.Shutdown(context.Background()); err != nil {
		log.Fatal(err)
	}
}
