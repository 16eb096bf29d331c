// The page's entry. It runs in the browser, packed into one script by the package's build.
import { render } from 'preact';
import { App } from './app.tsx';
import { modelOf } from './model.ts';
import { VERDICTS } from './words.ts';

const model = modelOf(JSON.parse(document.getElementById('data')?.textContent as string));
document.title = `${VERDICTS[model.result]}: ${model.name}`;
render(<App model={model} />, document.getElementById('page') as HTMLElement);
