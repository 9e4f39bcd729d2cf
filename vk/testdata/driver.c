// A fake Vulkan library that hands its arguments back, so that the tests see what C saw.
#include <string.h>
#include <vulkan/vulkan.h>

// A command buffer points to one of these.
struct VkCommandBuffer_T {
	float floats[4];
	uint64_t words[10];
};

static void CmdSetDepthBias(VkCommandBuffer cb, float constant, float clamp, float slope) {
	*cb = (struct VkCommandBuffer_T){.floats = {constant, clamp, slope}};
}

static void CmdSetBlendConstants(VkCommandBuffer cb, const float constants[4]) {
	memcpy(cb->floats, constants, sizeof cb->floats);
}

static void CmdPipelineBarrier(VkCommandBuffer cb, uint32_t from, uint32_t to, uint32_t flags,
		uint32_t memoryCount, const VkMemoryBarrier *memory,
		uint32_t bufferCount, const VkBufferMemoryBarrier *buffer,
		uint32_t imageCount, const VkImageMemoryBarrier *image) {
	*cb = (struct VkCommandBuffer_T){.words = {from, to, flags, memoryCount, memory->srcAccessMask,
		bufferCount, buffer->size, imageCount, (uint64_t)image->image}};
}

static VkResult GetFenceStatus(VkDevice device, VkFence fence) {
	return (VkResult)(intptr_t)fence;
}

static VkDeviceAddress GetBufferDeviceAddressKHR(VkDevice device, const VkBufferDeviceAddressInfo *info) {
	return (VkDeviceAddress)info->buffer + 1;
}

static VkResult CreateDebugUtilsMessengerEXT(VkInstance instance, const VkDebugUtilsMessengerCreateInfoEXT *info,
		const VkAllocationCallbacks *allocator, VkDebugUtilsMessengerEXT *messenger) {
	VkDebugUtilsMessengerCallbackDataEXT data = {.pMessage = "hello"};
	info->pfnUserCallback(info->messageSeverity, info->messageType, &data, info->pUserData);
	*messenger = (VkDebugUtilsMessengerEXT)42;
	return VK_SUCCESS;
}

#define OFFER(f) if (strcmp(name, "vk" #f) == 0) return (PFN_vkVoidFunction)f

static PFN_vkVoidFunction GetDeviceProcAddr(VkDevice device, const char *name) {
	OFFER(CmdSetDepthBias);
	OFFER(CmdSetBlendConstants);
	OFFER(CmdPipelineBarrier);
	OFFER(GetFenceStatus);
	OFFER(GetBufferDeviceAddressKHR);
	return NULL;
}

PFN_vkVoidFunction vkGetInstanceProcAddr(VkInstance instance, const char *name) {
	OFFER(GetDeviceProcAddr);
	OFFER(CreateDebugUtilsMessengerEXT);
	return NULL;
}
