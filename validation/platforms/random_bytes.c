/* The library bcryptprimitives, which Wine 8 lacks. Jupyter has parts in Rust, and those call it. */
#include <windows.h>

#include <ntsecapi.h>

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE *bytes, SIZE_T count) { return RtlGenRandom(bytes, (ULONG)count); }
