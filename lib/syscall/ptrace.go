package syscall

import (
	"internal/rt"
	"unsafe"
)

// PtraceRegs holds the registers of a traced thread.
type PtraceRegs struct {
	R15, R14, R13, R12, Rbp, Rbx, R11, R10, R9, R8, Rax, Rcx, Rdx, Rsi, Rdi uint64
	Orig_rax, Rip, Cs, Eflags, Rsp, Ss, Fs_base, Gs_base, Ds, Es, Fs, Gs    uint64
}

func (r *PtraceRegs) PC() uint64      { return r.Rip }
func (r *PtraceRegs) SetPC(pc uint64) { r.Rip = pc }

func ptrace(request uintptr, pid int, address, data uintptr) error {
	return failure(rt.Syscall(SYS_PTRACE, request, uintptr(pid), address, data, 0, 0))
}

// Each exported function below is the request of the same name; see ptrace(2).

func PtraceAttach(pid int) error          { return ptrace(PTRACE_ATTACH, pid, 0, 0) }
func PtraceDetach(pid int) error          { return ptrace(PTRACE_DETACH, pid, 0, 0) }
func PtraceSingleStep(pid int) error      { return ptrace(PTRACE_SINGLESTEP, pid, 0, 0) }
func PtraceCont(pid, signal int) error    { return ptrace(PTRACE_CONT, pid, 0, uintptr(signal)) }
func PtraceSyscall(pid, signal int) error { return ptrace(PTRACE_SYSCALL, pid, 0, uintptr(signal)) }

func PtraceSetOptions(pid, options int) error {
	return ptrace(PTRACE_SETOPTIONS, pid, 0, uintptr(options))
}

func PtraceGetEventMsg(pid int) (msg uint, err error) {
	err = ptrace(PTRACE_GETEVENTMSG, pid, 0, uintptr(unsafe.Pointer(&msg)))
	return msg, err
}

func PtraceGetRegs(pid int, regsout *PtraceRegs) error {
	return ptrace(PTRACE_GETREGS, pid, 0, uintptr(unsafe.Pointer(regsout)))
}

func PtraceSetRegs(pid int, regs *PtraceRegs) error {
	return ptrace(PTRACE_SETREGS, pid, 0, uintptr(unsafe.Pointer(regs)))
}

// Linux has one address space for text and data.

func PtracePeekText(pid int, addr uintptr, out []byte) (count int, err error) {
	return PtracePeekData(pid, addr, out)
}

func PtracePokeText(pid int, addr uintptr, data []byte) (count int, err error) {
	return PtracePokeData(pid, addr, data)
}

func PtracePeekData(pid int, addr uintptr, out []byte) (count int, err error) {
	return transferWords(pid, addr, out, false)
}

func PtracePokeData(pid int, addr uintptr, data []byte) (count int, err error) {
	return transferWords(pid, addr, data, true)
}

// transferWords goes by aligned words, so that it touches no page beyond those asked for.
func transferWords(pid int, address uintptr, data []byte, writes bool) (count int, err error) {
	for count < len(data) {
		var word [8]byte
		offset := (address + uintptr(count)) % unsafe.Sizeof(word)
		aligned, part := address+uintptr(count)-offset, word[offset:]
		if err := ptrace(PTRACE_PEEKDATA, pid, aligned, uintptr(unsafe.Pointer(&word))); err != nil {
			return count, err
		}
		if !writes {
			count += copy(data[count:], part)
			continue
		}
		size := copy(part, data[count:])
		if err := ptrace(PTRACE_POKEDATA, pid, aligned, decodeFirst[uintptr](word[:])); err != nil {
			return count, err
		}
		count += size
	}
	return count, nil
}
