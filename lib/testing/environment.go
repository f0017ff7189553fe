package testing

// Directories and process settings that last as long as a test.

import (
	"fmt"
	"os"
	"path"
	"strings"
	"sync"
	"unicode"
)

// startDirectory is the working directory from before any test could change it.
var startDirectory string

type directories struct {
	sync.Mutex
	temporary string
	made      int
	artifacts string
}

func (c *common) require(what string, err error) {
	if err != nil {
		c.Fatalf("%s: %v", what, err)
	}
}

// fileName makes a test's name safe and short enough to be part of a file's.
func (c *common) fileName() string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("!#$%&()+,-.=@^_{}~ ", r) {
			return r
		}
		return -1
	}, c.name[:min(len(c.name), 64)])
}

// TempDir returns a new directory, which is removed when the test ends.
func (c *common) TempDir() string {
	d := &c.directories
	d.Lock()
	defer d.Unlock()
	if _, err := os.Stat(d.temporary); err != nil {
		parent, err := os.MkdirTemp(os.Getenv("GOTMPDIR"), c.fileName())
		c.require("TempDir", err)
		d.temporary = parent
		c.Cleanup(func() {
			if err := os.RemoveAll(parent); err != nil {
				c.Errorf("TempDir RemoveAll cleanup: %v", err)
			}
		})
	}
	d.made++
	dir := fmt.Sprintf("%s/%03d", d.temporary, d.made)
	c.require("TempDir", os.Mkdir(dir, 0o777))
	return dir
}

// ArtifactDir returns the test's directory for output files. It is temporary without -artifacts.
func (c *common) ArtifactDir() string {
	if c.directories.artifacts == "" {
		c.directories.artifacts = c.makeArtifactDir()
	}
	return c.directories.artifacts
}

func (c *common) makeArtifactDir() string {
	if !options.keepArtifacts {
		return c.TempDir()
	}
	parent := outputPath(path.Join("_artifacts", c.fileName()))
	c.require("ArtifactDir", os.MkdirAll(parent, 0o777))
	dir, err := os.MkdirTemp(parent, "")
	c.require("ArtifactDir", err)
	if c.streams {
		announce(c.name, marked("=== ARTIFACTS "+c.name+" "+dir+"\n"))
	}
	return dir
}

// Setenv sets an environment variable until the test ends.
func (c *common) Setenv(key, value string) {
	previous, wasSet := os.LookupEnv(key)
	c.require("cannot set environment variable", os.Setenv(key, value))
	c.Cleanup(func() {
		if wasSet {
			os.Setenv(key, previous)
		} else {
			os.Unsetenv(key)
		}
	})
}

// Chdir changes the working directory, and PWD, until the test ends.
func (c *common) Chdir(dir string) {
	previous, err := os.Getwd()
	c.require("Chdir", err)
	c.require("Chdir", os.Chdir(dir))
	c.Cleanup(func() {
		if err := os.Chdir(previous); err != nil {
			panic("testing.Chdir: " + err.Error())
		}
	})
	if !path.IsAbs(dir) {
		dir, err = os.Getwd()
		c.require("Chdir", err)
	}
	c.Setenv("PWD", dir)
}
