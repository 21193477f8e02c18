// Version 0.1.0 registered this path in users' kernel.json files, so it must keep starting the kernel.
import '../../app/kernel/main';
