import { Controller, GetMapping, Params, RequestHeader } from 'bindwell';
import { validator } from './languages.js';

@Controller()
export class HomeController {
  /** Each bundle names its own first page, so the browser's language chooses one. */
  @GetMapping('/')
  @Params({ locale: RequestHeader(String, { name: 'Accept-Language', default: 'en' }) })
  home(locale: string) {
    const headers = { Location: validator.message('home', { locale }), Vary: 'Accept-Language' };
    return new Response(null, { status: 302, headers });
  }
}
