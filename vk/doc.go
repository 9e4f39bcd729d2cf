// Package vk is a Vulkan binding that needs no cgo. It covers core 1.3 and the
// extensions that Relief uses, on Linux, macOS and Windows, for amd64 and arm64.
//
// Names are the specification's without the prefix or the vendor's suffix:
// VkSwapchainKHR is [Swapchain], and VK_FORMAT_R8G8B8A8_UNORM is
// [FormatR8g8b8a8Unorm]. Structs have C's layout and no other fields, so an
// array is a count and a pointer to its first element, and a string comes from
// [CString].
//
// # Commands
//
// Commands are methods of three tables, [Loader], [InstanceCommands] and
// [DeviceCommands], with C's arguments in C's order. A table is safe for use by
// several goroutines, within Vulkan's own rules, and no call allocates.
//
// A command that returns VkResult in C returns an error: nil for [Success] and
// otherwise the [Result], even one that is no failure, such as [Suboptimal] or
// [Incomplete]. If the driver lacks the command, the error is a
// [*MissingCommandError]. A command that returns nothing leaves that error in
// its table, whose Err method reports it.
//
// # Memory
//
// Go moves stacks, so whatever a command is given a pointer to lives on the
// heap, and the compiler moves a local variable there if need be. To stay free
// of allocations, keep such structs in memory that lives across frames.
// Everything that an argument reaches stays alive until the command returns.
package vk

//go:generate go run ../tools/vkgen -o .
