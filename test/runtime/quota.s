# Lets process.go call a function of the runtime.
.globl cpuQuota
cpuQuota: jmp runtime.cpuQuota
