// Package encoding declares the interfaces of values that convert themselves to bytes and back.
package encoding

// BinaryMarshaler encodes itself as bytes.
type BinaryMarshaler interface {
	MarshalBinary() (data []byte, err error)
}

// BinaryAppender appends what MarshalBinary would return.
type BinaryAppender interface {
	AppendBinary(b []byte) ([]byte, error)
}

// BinaryUnmarshaler decodes what MarshalBinary returned. It must not keep data.
type BinaryUnmarshaler interface {
	UnmarshalBinary(data []byte) error
}

// TextMarshaler encodes itself as UTF-8 text.
type TextMarshaler interface {
	MarshalText() (text []byte, err error)
}

// TextAppender appends what MarshalText would return.
type TextAppender interface {
	AppendText(b []byte) ([]byte, error)
}

// TextUnmarshaler decodes what MarshalText returned. It must not keep text.
type TextUnmarshaler interface {
	UnmarshalText(text []byte) error
}
