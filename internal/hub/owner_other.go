//go:build !unix

package hub

// giveToOwner has nothing to do where new files inherit their folder's permissions.
func giveToOwner(string, ...string) error { return nil }
