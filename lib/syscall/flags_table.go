package syscall

// Flags of Open.
const (
	O_LARGEFILE = 0x0
	O_RDONLY    = 0x0
	O_WRONLY    = 0x1
	O_RDWR      = 0x2
	O_ACCMODE   = 0x3
	O_CREAT     = 0x40
	O_EXCL      = 0x80
	O_NOCTTY    = 0x100
	O_TRUNC     = 0x200
	O_APPEND    = 0x400
	O_NDELAY    = 0x800
	O_NONBLOCK  = 0x800
	O_DSYNC     = 0x1000
	O_ASYNC     = 0x2000
	O_DIRECT    = 0x4000
	O_DIRECTORY = 0x10000
	O_NOFOLLOW  = 0x20000
	O_NOATIME   = 0x40000
	O_CLOEXEC   = 0x80000
	O_FSYNC     = 0x101000
	O_RSYNC     = 0x101000
	O_SYNC      = 0x101000
)

// File types and permissions.
const (
	S_IXOTH  = 0o1
	S_IWOTH  = 0o2
	S_IROTH  = 0o4
	S_IRWXO  = 0o7
	S_IXGRP  = 0o10
	S_IWGRP  = 0o20
	S_IRGRP  = 0o40
	S_IRWXG  = 0o70
	S_IEXEC  = 0o100
	S_IXUSR  = 0o100
	S_IWRITE = 0o200
	S_IWUSR  = 0o200
	S_IREAD  = 0o400
	S_IRUSR  = 0o400
	S_IRWXU  = 0o700
	S_ISVTX  = 0o1000
	S_ISGID  = 0o2000
	S_ISUID  = 0o4000
	S_IFIFO  = 0o10000
	S_IFCHR  = 0o20000
	S_IFDIR  = 0o40000
	S_IFBLK  = 0o60000
	S_IFREG  = 0o100000
	S_IFLNK  = 0o120000
	S_IFSOCK = 0o140000
	S_IFMT   = 0o170000
)

// Types of directory entries.
const (
	DT_UNKNOWN = 0
	DT_FIFO    = 1
	DT_CHR     = 2
	DT_DIR     = 4
	DT_BLK     = 6
	DT_REG     = 8
	DT_LNK     = 10
	DT_SOCK    = 12
	DT_WHT     = 14
)

// Commands and lock types of fcntl.
const (
	F_DUPFD         = 0
	F_OK            = 0
	F_RDLCK         = 0
	F_ULOCK         = 0
	FD_CLOEXEC      = 1
	F_GETFD         = 1
	F_LOCK          = 1
	F_WRLCK         = 1
	F_SETFD         = 2
	F_TLOCK         = 2
	F_UNLCK         = 2
	F_GETFL         = 3
	F_TEST          = 3
	F_EXLCK         = 4
	F_SETFL         = 4
	F_GETLK         = 5
	F_GETLK64       = 5
	F_SETLK         = 6
	F_SETLK64       = 6
	F_SETLKW        = 7
	F_SETLKW64      = 7
	F_SETOWN        = 8
	F_SHLCK         = 8
	F_GETOWN        = 9
	F_SETSIG        = 10
	F_GETSIG        = 11
	F_SETOWN_EX     = 15
	F_GETOWN_EX     = 16
	F_SETLEASE      = 1024
	F_GETLEASE      = 1025
	F_NOTIFY        = 1026
	F_DUPFD_CLOEXEC = 1030
	F_SETPIPE_SZ    = 1031
	F_GETPIPE_SZ    = 1032
)

// Operations of Flock.
const (
	LOCK_SH = 1
	LOCK_EX = 2
	LOCK_NB = 4
	LOCK_UN = 8
)

// Memory protections.
const (
	PROT_NONE      = 0
	PROT_READ      = 1
	PROT_WRITE     = 2
	PROT_EXEC      = 4
	PROT_GROWSDOWN = 16777216
	PROT_GROWSUP   = 33554432
)

// Flags of Mmap.
const (
	MAP_FILE       = 0x0
	MAP_SHARED     = 0x1
	MAP_PRIVATE    = 0x2
	MAP_TYPE       = 0xf
	MAP_FIXED      = 0x10
	MAP_ANON       = 0x20
	MAP_ANONYMOUS  = 0x20
	MAP_32BIT      = 0x40
	MAP_GROWSDOWN  = 0x100
	MAP_DENYWRITE  = 0x800
	MAP_EXECUTABLE = 0x1000
	MAP_LOCKED     = 0x2000
	MAP_NORESERVE  = 0x4000
	MAP_POPULATE   = 0x8000
	MAP_NONBLOCK   = 0x10000
	MAP_STACK      = 0x20000
	MAP_HUGETLB    = 0x40000
)

// Advice for Madvise.
const (
	MADV_NORMAL      = 0
	MADV_RANDOM      = 1
	MADV_SEQUENTIAL  = 2
	MADV_WILLNEED    = 3
	MADV_DONTNEED    = 4
	MADV_REMOVE      = 9
	MADV_DONTFORK    = 10
	MADV_DOFORK      = 11
	MADV_MERGEABLE   = 12
	MADV_UNMERGEABLE = 13
	MADV_HUGEPAGE    = 14
	MADV_NOHUGEPAGE  = 15
	MADV_HWPOISON    = 100
)

// Resource limits.
const (
	RLIM_INFINITY = -1
	RLIMIT_CPU    = 0
	RLIMIT_FSIZE  = 1
	RLIMIT_DATA   = 2
	RLIMIT_STACK  = 3
	RLIMIT_CORE   = 4
	RLIMIT_NOFILE = 7
	RLIMIT_AS     = 9
)

// Targets of Getrusage.
const (
	RUSAGE_CHILDREN = -1
	RUSAGE_SELF     = 0
	RUSAGE_THREAD   = 1
)

// Options of Wait4.
const (
	WNOHANG    = 0x1
	WSTOPPED   = 0x2
	WUNTRACED  = 0x2
	WEXITED    = 0x4
	WCONTINUED = 0x8
	WNOWAIT    = 0x1000000
	WALL       = 0x40000000
)

// Terminal requests.
const (
	TCGETS     = 0x5401
	TCSETS     = 0x5402
	TIOCSCTTY  = 0x540e
	TIOCGPGRP  = 0x540f
	TIOCSPGRP  = 0x5410
	TIOCGWINSZ = 0x5413
	TIOCSWINSZ = 0x5414
)

// Limits on names.
const (
	NAME_MAX = 255
	PathMax  = 4096
)
