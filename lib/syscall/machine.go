package syscall

import (
	"internal/rt"
	"unsafe"
)

// Utsname names the system. Each field ends at a NUL.
type Utsname struct{ Sysname, Nodename, Release, Version, Machine, Domainname [65]int8 }

// Sysinfo_t gives the machine's load, and its memory in multiples of Unit.
type Sysinfo_t struct {
	Uptime                                                       int64
	Loads                                                        [3]uint64
	Totalram, Freeram, Sharedram, Bufferram, Totalswap, Freeswap uint64
	Procs, Pad                                                   uint16
	Pad_cgo_0                                                    [4]byte
	Totalhigh, Freehigh                                          uint64
	Unit                                                         uint32
	X_f                                                          [0]byte
	Pad_cgo_1                                                    [4]byte
}

// Each function below is the system call of the same name, but for Klogctl, which is syslog.

func Uname(buf *Utsname) error       { return failure(callWith(SYS_UNAME, unsafe.Pointer(buf), 0)) }
func Sysinfo(info *Sysinfo_t) error  { return failure(callWith(SYS_SYSINFO, unsafe.Pointer(info), 0)) }
func Sethostname(p []byte) error     { return failure(callWith(SYS_SETHOSTNAME, start(p), len(p))) }
func Setdomainname(p []byte) error   { return failure(callWith(SYS_SETDOMAINNAME, start(p), len(p))) }
func Acct(path string) error         { return callPath(SYS_ACCT, path, 0) }
func Ioperm(from, num, on int) error { return failure(call(SYS_IOPERM, from, num, on)) }
func Iopl(level int) error           { return failure(call(SYS_IOPL, level, 0, 0)) }

func Klogctl(typ int, buf []byte) (n int, err error) {
	return outcome(rt.SyscallInto(SYS_SYSLOG, typ, start(buf), len(buf), 0))
}

func Reboot(cmd int) error {
	return failure(rt.Syscall(SYS_REBOOT, LINUX_REBOOT_MAGIC1, LINUX_REBOOT_MAGIC2, uintptr(cmd),
		uintptr(unsafe.Pointer(new(byte))), 0, 0))
}
