#define sum AX

/* A macro's lines are
   statements of their own. */
#define ADD_FIELD(from, field) \
	MOVLQSX field(from), CX \ // with its sign
	ADDQ    CX, sum

#define TWICE(statement) statement; statement
#define NOTHING()
#define FOLLOW(pointer) MOVQ record_next(pointer), pointer
