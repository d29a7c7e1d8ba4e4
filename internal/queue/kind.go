package queue

import (
	"context"
	"crypto/sha256"
	"encoding"
	"encoding/json"
	"fmt"
	"sync"
)

// A Kind is a function that can run as a job. Its data D is shared by many jobs, and travels once; its input I is each job's
// own. These and the result R must pass unchanged through JSON, or through their own MarshalBinary.
type Kind[D, I, R any] struct {
	Name string
	Run  func(ctx context.Context, data *D, input I) (R, error)
}

// Do runs one job on a queue.
func (k Kind[D, I, R]) Do(ctx context.Context, q Queue, data *Shared[D], input I) (R, error) {
	c := &call[D, I, R]{kind: k, data: data, input: input}
	err := q.Do(ctx, c)
	return c.result, err
}

// Shared is data that is encoded at most once, however many jobs have it.
type Shared[D any] struct {
	value  *D
	encode func() (Encoded, error)
}

// Share takes data that will not change.
func Share[D any](value *D) *Shared[D] {
	return &Shared[D]{value, sync.OnceValues(func() (Encoded, error) {
		data, err := marshal(value)
		return Encoded{Data: data, Digest: fmt.Sprintf("%x", sha256.Sum256(data))}, err
	})}
}

// Value returns what was shared.
func (s *Shared[D]) Value() *D { return s.value }

type call[D, I, R any] struct {
	kind   Kind[D, I, R]
	data   *Shared[D]
	input  I
	result R
}

func (c *call[D, I, R]) Run(ctx context.Context) (err error) {
	c.result, err = c.kind.Run(ctx, c.data.value, c.input)
	return err
}

func (c *call[D, I, R]) Encode() (Encoded, error) {
	encoded, err := c.data.encode()
	if err == nil {
		encoded.Kind = c.kind.Name
		encoded.Input, err = marshal(&c.input)
	}
	return encoded, err
}

func (c *call[D, I, R]) Finish(result []byte) error { return unmarshal(result, &c.result) }

// A Handler is a [Kind] as a worker sees it.
type Handler struct {
	Kind string
	// Load decodes the data.
	Load func(data []byte) (Loaded, error)
}

// Loaded runs the jobs that have the same data.
type Loaded func(ctx context.Context, input []byte) (result []byte, err error)

// Handler returns the worker's side of the kind.
func (k Kind[D, I, R]) Handler() Handler {
	return Handler{k.Name, func(encoded []byte) (Loaded, error) {
		var data D
		if err := unmarshal(encoded, &data); err != nil {
			return nil, err
		}
		return func(ctx context.Context, encoded []byte) ([]byte, error) {
			var input I
			if err := unmarshal(encoded, &input); err != nil {
				return nil, err
			}
			result, err := k.Run(ctx, &data, input)
			if err != nil {
				return nil, err
			}
			return marshal(&result)
		}, nil
	}}
}

// marshal prefers JSON to gob, which loses negative zeros and pointers to zero.
func marshal[T any](value *T) ([]byte, error) {
	if own, has := any(value).(encoding.BinaryMarshaler); has {
		return own.MarshalBinary()
	}
	return json.Marshal(value)
}

func unmarshal[T any](data []byte, value *T) error {
	if own, has := any(value).(encoding.BinaryUnmarshaler); has {
		return own.UnmarshalBinary(data)
	}
	return json.Unmarshal(data, value)
}
