"""The time from starting a kernel to the answer of its first cell. Usage: first_cell.py KERNEL"""

import sys
import time

from jupyter_client.manager import start_new_kernel

if __name__ == "__main__":
    start = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=sys.argv[1])
    code = 'formula("sin(pi*x)").at(0.5)' if sys.argv[1] == "eddy" else "Math.sin(Math.PI * 0.5)"
    reply = client.execute_interactive(code, output_hook=lambda _: None)
    seconds = time.perf_counter() - start
    manager.shutdown_kernel(now=True)
    if reply["content"]["status"] != "ok":
        sys.exit("The cell failed.")
    print(f"seconds {seconds:.3f}")
