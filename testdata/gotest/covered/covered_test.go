package covered

import "testing"

func TestSome(t *testing.T) {
	t.Log(testing.CoverMode(), Branches(1), Branches(3), testing.Coverage() > 0)
	Clauses(1, nil)
}
