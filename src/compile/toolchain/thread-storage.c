// DuckDB-Wasm with threads calls this in each module, once for each thread. emcc adds its own; zig does not.
void *aligned_alloc(unsigned long alignment, unsigned long size);
void __wasm_init_tls(void *storage);

void *_emscripten_tls_init(void) {
	const unsigned long size = __builtin_wasm_tls_size();
	const unsigned long alignment = __builtin_wasm_tls_align();
	if (size == 0) {
		return 0;
	}
	void *storage = aligned_alloc(alignment, (size + alignment - 1) / alignment * alignment);
	__wasm_init_tls(storage);
	return storage;
}
