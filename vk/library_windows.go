package vk

import "golang.org/x/sys/windows"

// openSymbol loads a shared library for good, and returns the address of one of its functions.
// It looks beside the program and in the system's folder, never in the working directory.
func openSymbol(path, name string) (uintptr, error) {
	library, err := windows.LoadLibraryEx(path, 0, windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if err != nil {
		return 0, err
	}
	return windows.GetProcAddress(library, name)
}
