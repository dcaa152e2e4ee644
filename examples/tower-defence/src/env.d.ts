// The types of `?bake` imports. A game that has arcbake installed can list this under `types` in tsconfig.json instead.
import 'arcbake/client';
